% For each two rooms, some alarm hears only one.
#const budget = 1.
offer(R) :- node(R).
:- #count{ R : take(R) } > budget.
hears(R,R) :- node(R).
hears(R,S) :- edge(R,S).
hears(S,R) :- edge(R,S).

:- node(R), node(S), R < S,
   not take(A) : hears(A,R), not hears(A,S);
   not take(A) : hears(A,S), not hears(A,R).

#show take/1.
