% Action reversibility: an action, and a plan of `horizon` steps that undoes it from every state
% in which it applies.
% Instance: fluent/1, action/1, and needs/2, forbids/2, adds/2, deletes/2 from action to fluent.
#const horizon = 1.
time(0..horizon).

 do(A,T) :- action(A), time(T), not &k{ -do(A,T) }.
-do(A,T) :- action(A), time(T), not &k{  do(A,T) }.
:- do(A,T), do(B,T), A != B.
busy(T) :- do(A,T).
:- time(T), not busy(T).

% Time T's action leads from state T to state T+1.
holds(F,0)     :- do(A,0), needs(A,F).
absent(F)      :- do(A,0), forbids(A,F).
{ holds(F,0) } :- fluent(F), not absent(F).

deleted(F,T) :- do(A,T), deletes(A,F).
holds(F,T+1) :- do(A,T), adds(A,F).
holds(F,T+1) :- holds(F,T), time(T), not deleted(F,T).

wrong :- do(A,T), needs(A,F), not holds(F,T).
wrong :- do(A,T), forbids(A,F), holds(F,T).
wrong :- holds(F,0), not holds(F,horizon+1).
wrong :- holds(F,horizon+1), not holds(F,0).
undone :- not wrong.
:- not &k{ undone }.

#show do/2.
