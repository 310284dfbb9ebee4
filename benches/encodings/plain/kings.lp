% As many kings as fit on a board of odd side n, by one count over all cells.
% With spare = 1 the choice is of the cells that stay empty.
#const n = 5.
#const spare = 0.
cell(1..n,1..n).
{ king(X,Y) } :- cell(X,Y), spare = 0.
{ empty(X,Y) } :- cell(X,Y), spare = 1.
king(X,Y) :- cell(X,Y), not empty(X,Y), spare = 1.
:- king(X,Y), king(X+1,Y+(-1..1)).
:- king(X,Y), king(X,Y+1).
:- #count{ X,Y : king(X,Y) } < ((n+1)/2)**2.
#show king/2.
