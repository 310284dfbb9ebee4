% One copy for each lost site, under a common bound in binary. Distances are summed in steps.
N { open(S) : site(S) } N :- sites(N).
length(C,D) :- distance(C,_,D).
length(C,0) :- distance(C,_,_).
step(C,D,E) :- length(C,D), E = #min{ X : length(C,X), X > D }, length(C,E).
within(L,C,D) :- site(L), open(S), S != L, distance(C,S,D).
within(L,C,E) :- within(L,C,D), step(C,D,E).
{ bit(0..10) }.
:- site(L), #sum{ E-D,C,D : step(C,D,E), not within(L,C,D) ; -(2**B),B : bit(B) } > 0.
:~ bit(B). [2**B,B]
#show open/1.
