shut(V) :- valve(V), &m{ shut(V) }.
1 { burst(P) : feeds(_,P) } 1.
dry :- burst(P), feeds(V,P), shut(V).
:- not &k{ dry }.
:- 4 { shut(V) }.
valve(a; b; c; d).
feeds(a,north). feeds((b; c),east). feeds(d,south).
