% Saturation, with both values of each wire derived.
1 { key(G,0..1) } 1 :- lock(G,_).
set(I,0) ; set(I,1) :- input(I).
chip(original;locked).
table(and,X,Y,X&Y ; nor,X,Y,1-(X?Y) ; xor,X,Y,X^Y) :- X = 0..1, Y = 0..1.
value(C,I,V) :- chip(C), set(I,V).
result(C,G,V) :- gate(G,K,A,B), value(C,A,X), value(C,B,Y), table(K,X,Y,V).
value(original,G,V) :- result(original,G,V).
value(locked,G,V) :- result(locked,G,V), not lock(G,_).
value(locked,G,V^L^K) :- result(locked,G,V), lock(G,L), key(G,K).
agrees(O) :- output(O), value(original,O,V), value(locked,O,V).
fine :- agrees(O) : output(O).
set(I,0..1) :- fine, input(I).
:- not fine.
#show key/2.
