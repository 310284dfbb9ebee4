% Abort at most `budget` tasks so that no group of the others can wait for each other for ever.
% The aborted tasks must hit every cycle.
% Instance: task/1, waits/2.
#const budget = 1.
offer(T) :- task(T).
:- #count{ T : take(T) } > budget.

{ group(T) } :- task(T).
held(T) :- waits(T,U), group(U), not take(U).
resolved :- group(T), not held(T).
resolved :- group(T), take(T).
deadlock :- group(T), not resolved.
:- &m{ deadlock }.

#show take/1.
