% Control of a Boolean network: clamp the fewest genes so that there is a steady state, and every steady
% state shows the markers. A gene is on if one of its terms has all that it needs.
% Instance: gene/1, term/2 (gene, term), needs/3 (term, gene, 0 or 1), marker/2.
clamp(G,V) :- gene(G), not marker(G,_), V = 0..1, &m{ clamp(G,V) }.
:- clamp(G,0), clamp(G,1).

1 { level(G,0..1) } 1 :- gene(G).
driven(G) :- term(G,T), level(H,V) : needs(T,H,V).
:- clamp(G,V), not level(G,V).
:- level(G,0), driven(G), not clamp(G,_).
:- level(G,1), not driven(G), not clamp(G,_).
:- marker(G,V), not &k{ level(G,V) }.

:~ &k{ clamp(G,V) }. [1,G]
#show clamp/2.
