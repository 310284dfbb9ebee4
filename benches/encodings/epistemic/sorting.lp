% A sorting network in layers, for every input of zeros and ones. Comparators of one layer share
% no wire, and each sends the smaller value to its lower wire.
#const wires = 4.
#const depth = 3.
wire(1..wires).
layer(1..depth).

compare(I,J,L) :- wire(I), wire(J), I < J, layer(L), not &k{ not compare(I,J,L) }.
:- wire(W), layer(L), 2 { compare(W,J,L) ; compare(I,W,L) }.
busy(I,L) :- compare(I,J,L).
busy(J,L) :- compare(I,J,L).

{ high(W,0) } :- wire(W).
high(W,L) :- high(W,L-1), layer(L), not busy(W,L).
high(I,L) :- compare(I,J,L), high(I,L-1), high(J,L-1).
high(J,L) :- compare(I,J,L), high(I,L-1).
high(J,L) :- compare(I,J,L), high(J,L-1).

inversion :- high(W,depth), not high(W+1,depth), W < wires.
sorted :- not inversion.
:- not &k{ sorted }.

#show compare/3.
