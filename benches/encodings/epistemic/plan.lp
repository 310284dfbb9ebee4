% The frame of a conformant plan: one action at each step, the same in every answer set,
% that never fails and reaches the goal whatever the start and the outcomes.
% Domain: action/1, failed/0, goal/0.
#const horizon = 1.
step(1..horizon).

do(A,T) :- action(A), step(T), not &k{ not do(A,T) }.
:- step(T), not 1 { do(A,T) : action(A) } 1.

success :- goal, not failed.
:- not &k{ success }.

#show do/2.
