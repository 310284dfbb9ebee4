% Network immunisation: give out the doses so that the largest outbreak, from any first case, is smallest.
% Instance: node/1, edge/2, doses/1.
immune(P) :- node(P), not &k{ exposed(P) }.
exposed(P) :- node(P), not &k{ immune(P) }.
:- doses(N), #count{ P : immune(P) } > N.

1 { first(P) : node(P) } 1.
ill(P) :- first(P), exposed(P).
ill(Q) :- ill(P), edge(P,Q), exposed(Q).
ill(P) :- ill(Q), edge(P,Q), exposed(P).

:~ ill(P). [1,P]
#show immune/1.
