% Each repair is written out. It shares a clause with what broke, and only their clauses are checked.
{ set(V) } :- variable(V).
planned(pos(V)) :- set(V).
planned(neg(V)) :- variable(V), not set(V).
:- clause(A,B,C), not planned(A), not planned(B), not planned(C).
over((pos(V);neg(V)),V) :- variable(V).
has((A,B,C),L,V) :- clause(A,B,C), L = (A;B;C), over(L,V).
repair(V,W) :- has(C,_,V), has(C,_,W).
touches(V,W,C) :- repair(V,W), has(C,_,(V;W)).
fails(V,W) :- touches(V,W,C), planned(L) : has(C,L,(V;W)) ; not planned(L) : has(C,L,X), X != V, X != W.
:- repair(V,V), fails(V,W) : repair(V,W).
#show set/1.
