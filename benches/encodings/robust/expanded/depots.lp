% One sum for each town and each two of its depots.
#const budget = 1.
offer(D) :- price(D,_).
:- #sum{ P,D : take(D), price(D,P) } > budget.

:- demand(T,N), supplies(B,T,_), supplies(C,T,_), B < C,
   #sum{ A,D : take(D), supplies(D,T,A), D != B, D != C } < N.

#show take/1.
