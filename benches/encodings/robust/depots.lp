% Build depots for at most `budget` so that each town gets its demand when any two of them burn.
% Instance: price/2, supplies/3 (depot, town, amount), demand/2.
#const budget = 1.
offer(D) :- price(D,_).
:- #sum{ P,D : take(D), price(D,P) } > budget.

{ burnt(D) : offer(D) } 2.
works(D) :- take(D), not burnt(D).
served(T) :- demand(T,N), #sum{ A,D : works(D), supplies(D,T,A) } >= N.
:- demand(T,_), not &k{ served(T) }.

#show take/1.
