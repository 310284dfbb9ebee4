% Is there an assignment of the outer variables such that, for all middle ones, some assignment of
% the inner ones satisfies a set of clauses? The innermost quantifier is by saturation: `refuted`
% is in an answer set only if no inner assignment works.
% Instance: outer/1, middle/1, inner/1, and clause/4, whose arguments are pos(V) or neg(V).
pick(V) :- outer(V), not &k{ not pick(V) }.

false(neg(V)) :- pick(V).
false(pos(V)) :- outer(V), not pick(V).
false(pos(V)) ; false(neg(V)) :- middle(V).
false(pos(V)) ; false(neg(V)) :- inner(V).

refuted :- clause(A,B,C,D), false(A), false(B), false(C), false(D).
false(pos(V)) :- refuted, inner(V).
false(neg(V)) :- refuted, inner(V).

:- not &k{ not refuted }.

#show pick/1.
