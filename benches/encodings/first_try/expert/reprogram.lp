% One steady state, and saturation over all others.
{ clamp(G,0..1) } 1 :- gene(G), not marker(G,_).
free(G) :- gene(G), not clamp(G,0), not clamp(G,1).
1 { level(G,0..1) } 1 :- gene(G).
driven(G) :- term(G,T), level(H,V) : needs(T,H,V).
:- clamp(G,V), not level(G,V).
:- level(G,0), driven(G), free(G).
:- level(G,1), not driven(G), free(G).
:- marker(G,V), not level(G,V).

other(G,0) ; other(G,1) :- gene(G).
idle(T) :- needs(T,H,V), other(H,1-V).
fine :- clamp(G,V), other(G,1-V).
fine :- free(G), other(G,0), term(G,T), other(H,V) : needs(T,H,V).
fine :- free(G), other(G,1), idle(T) : term(G,T).
fine :- other(G,V) : marker(G,V).
other(G,0..1) :- fine, gene(G).
:- not fine.
:~ clamp(G,V). [1,G]
#show clamp/2.
