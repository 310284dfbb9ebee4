% A cleaner starts in room 1 of a house, any room of which may be dusty.
% Instance: room/1, door/2.
fluent(at(R); dusty(R)) :- room(R).
initially(at(1)).
unknown(dusty(R)) :- room(R).
goal(-dusty(R)) :- room(R).

action(go(R,S); go(S,R)) :- door(R,S).
requires(go(R,S), at(R))      :- action(go(R,S)).
causes(go(R,S), (at(S); -at(R))) :- action(go(R,S)).
effect(go(R,S), go(R,S))      :- action(go(R,S)).

action(sweep).
effect(sweep(R), sweep)     :- room(R).
given(sweep(R), at(R))      :- room(R).
causes(sweep(R), -dusty(R)) :- room(R).
