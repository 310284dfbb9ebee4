% Satisfiability of clauses with three literals.
% Instance: variable/1, and clause/3, whose arguments are pos(V) or neg(V).
false(pos(V)) :- variable(V), not false(neg(V)).
false(neg(V)) :- variable(V), not false(pos(V)).
:- clause(A,B,C), false(A), false(B), false(C).
#show.
