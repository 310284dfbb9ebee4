% One copy of the network for each way to drift.
{ change(F) } :- feature(F,_).
meant(F) :- sample(F), not change(F).
meant(F) :- change(F), not sample(F).
drifts((F,G),(F;G)) :- volatile(F), volatile(G), F <= G.
case(none).
case(C) :- drifts(C,_).
on(C,F) :- case(C), meant(F), not drifts(C,F).
on(C,F) :- drifts(C,F), not meant(F).
fires(C,U) :- case(C), bias(U,B), #sum{ W,F : on(C,F), weight(U,F,W) } >= B.
:- case(C), quorum(Q), #count{ U : fires(C,U) } < Q.
:~ change(F), feature(F,P). [P,F]
#show change/1.
