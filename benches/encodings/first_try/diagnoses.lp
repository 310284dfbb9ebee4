% Model-based diagnosis: all minimal sets of gates whose failure explains what was measured in each test.
% Instance: gate/4 (gate, kind, wire, wire), test/1, applied/2 (test, input), measured/3 (test, wire, 0 or 1).
broken(G) :- gate(G,_,_,_), &m{ broken(G) }.

{ cleared(G) : broken(G) } 1.
wild(G) :- broken(G), not cleared(G).
high(T,I) :- applied(T,I).
{ high(T,G) } :- test(T), wild(G).
high(T,G) :- gate(G,and,A,B), not wild(G), high(T,A), high(T,B).
high(T,G) :- gate(G,nor,A,B), not wild(G), test(T), not high(T,A), not high(T,B).
high(T,G) :- gate(G,xor,A,B), not wild(G), high(T,A), not high(T,B).
high(T,G) :- gate(G,xor,A,B), not wild(G), high(T,B), not high(T,A).
:- measured(T,W,1), not high(T,W).
:- measured(T,W,0), high(T,W).
:- gate(G,_,_,_), &m{ cleared(G) }.

#show broken/1.
