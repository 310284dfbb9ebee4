% All minimal cut sets of a fault tree: failures that bring the system down, none of them spare.
% Instance: event/1, gate/2 (gate, `and` or `or`), input/2, top/1.
failed(E) :- event(E), &k{ failed(E) }.

{ mended(E) : failed(E) } 1.
down(E) :- failed(E), not mended(E).
down(G) :- gate(G,or), input(G,X), down(X).
down(G) :- gate(G,and), down(X) : input(G,X).
outage :- top(G), down(G).
:- not &m{ outage }.
spare :- outage, mended(_).
:- &m{ spare }.

#show failed/1.
