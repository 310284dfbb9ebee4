% Shield at most `budget` pairs of masts so that, whichever of three channels the foreign masts use,
% ours can find channels that do not interfere. That last quantifier is by saturation: `jammed` is
% in an answer set only if every choice of ours interferes.
% Instance: node/1 (our masts), edge/2, near/2 (foreign mast, ours).
#const budget = 1.
channel(1..3).
offer((X,Y)) :- edge(X,Y).
:- #count{ E : take(E) } > budget.

1 { foreign(F,C) : channel(C) } 1 :- near(F,_).

uses(X,C) : channel(C) :- node(X).
jammed :- edge(X,Y), not take((X,Y)), uses(X,C), uses(Y,C).
jammed :- near(F,X), foreign(F,C), uses(X,C).
uses(X,C) :- jammed, node(X), channel(C).
:- &m{ jammed }.

#show take/1.
