% Yale shooting. Nobody knows whether the gun is loaded, and loading it twice jams it.
% A conformant plan kills the turkey either way.
#const horizon = 3.
step(1..horizon).
action(load; fire).

% The plan is chosen between world views, so it is the same in all answer sets of one.
do(A,T) :- action(A), step(T), &m{ do(A,T) }.
:- step(T), not 1 { do(A,T) : action(A) } 1.

% What is unknown is chosen between answer sets.
loaded(0) ; -loaded(0).

 loaded(T) :- do(load,T).
-loaded(T) :- do(fire,T).
dead(T) :- do(fire,T), loaded(T-1).
dead(T) :- dead(T-1), step(T).
jammed :- do(load,T), loaded(T-1).

success :- dead(horizon), not jammed.
:- not &k{ success }.

#show do/2.
