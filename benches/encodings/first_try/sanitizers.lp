% Sanitiser placement in a product line: the cheapest places to clean data so that, under any setting of
% the options, nothing tainted reaches a sink. A flow exists only under one value of one option.
% Instance: place/2 (place, price), option/1 (from 0), flow/4 (from, to, option, 0 or 1), source/1, sink/1.
clean(P) :- place(P,_), not &k{ not clean(P) }.

1 { setting(O,0..1) } 1 :- option(O).
tainted(P) :- source(P).
tainted(Q) :- tainted(P), flow(P,Q,O,V), setting(O,V), not clean(Q).
:- sink(P), &m{ tainted(P) }.

:~ &k{ clean(P) }, place(P,C). [C,P]
#show clean/1.
