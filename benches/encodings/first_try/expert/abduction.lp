% One model for consistency, and saturation for entailment.
{ assume(L) } :- hypothesis(L,_).
1 { holds(pos(V)) ; holds(neg(V)) } 1 :- variable(V).
:- clause(A,B,C), not holds(A), not holds(B), not holds(C).
:- assume(L), not holds(L).

opposite(pos(V),neg(V) ; neg(V),pos(V)) :- variable(V).
false(pos(V)) ; false(neg(V)) :- variable(V).
fine :- clause(A,B,C), false(A), false(B), false(C).
fine :- assume(L), false(L).
shows(S) :- sign(S,A,B), opposite(A,X), opposite(B,Y), false(X), false(Y).
fine :- shows(S) : sign(S,_,_).
false(L) :- fine, opposite(L,_).
:- not fine.
:~ assume(L), hypothesis(L,P). [P,L]
#show assume/1.
