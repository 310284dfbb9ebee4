% A count and a sum that are assigned and then compared. Few of their values are ever needed.
#const n = 10.
shelf(1..10). book(1..n).
{ on(S,B) } :- shelf(S), book(B).
bare(S)  :- shelf(S), N = #count{ B : on(S,B) }, N < 2.
light(S) :- shelf(S), W = #sum{ 1 + B \ 3, B : on(S,B) }, W < 4.
:- bare(S).
:- light(S).
#show bare/1.
