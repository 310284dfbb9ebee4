% Reliable facility location: open `sites` depots so that the clients' total distance is least in the
% worst case that one of them is lost.
% Instance: site/1, distance/3 (client, site, length), sites/1.
open(S) :- site(S), &m{ open(S) }.
:- sites(N), #count{ S : open(S) } != N.

{ lost(S) : open(S) } 1.
works(S) :- open(S), not lost(S).
beaten(C,D) :- distance(C,_,D), works(S), distance(C,S,E), E < D.

:~ works(S), distance(C,S,D), not beaten(C,D). [D,C]
#show open/1.
