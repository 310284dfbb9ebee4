% The attack on logic locking: a key under which the locked circuit computes what the original does,
% on every input. A lock inverts its gate's output unless the key's bit matches it.
% Instance: input/1, gate/4 (gate, kind, wire, wire), output/1, lock/2 (gate, 0 or 1).
key(G,1) :- lock(G,_), not &k{ key(G,0) }.
key(G,0) :- lock(G,_), not &k{ key(G,1) }.

{ set(I) } :- input(I).
chip(original;locked).
high(C,I) :- chip(C), set(I).
fires(C,G) :- gate(G,and,A,B), high(C,A), high(C,B).
fires(C,G) :- gate(G,nor,A,B), chip(C), not high(C,A), not high(C,B).
fires(C,G) :- gate(G,xor,A,B), high(C,A), not high(C,B).
fires(C,G) :- gate(G,xor,A,B), high(C,B), not high(C,A).
inverted(locked,G) :- lock(G,V), not key(G,V).
high(C,G) :- fires(C,G), not inverted(C,G).
high(C,G) :- inverted(C,G), not fires(C,G).
differs :- output(O), high(C,O), chip(D), not high(D,O).
:- &m{ differs }.

#show key/2.
