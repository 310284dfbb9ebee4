% Robust counterfactual explanation: the cheapest features to change so that a binarised network accepts,
% even if any two of the volatile features then drift.
% Instance: feature/2 (feature, price), sample/1, volatile/1, weight/3 (unit, feature, weight), bias/2, quorum/1.
{ change(F) } :- feature(F,_).
:- feature(F,_), change(F), not &k{ change(F) }.
:- feature(F,_), not change(F), &m{ change(F) }.
meant(F) :- sample(F), not change(F).
meant(F) :- change(F), not sample(F).

{ drifts(F) : volatile(F) } 2.
on(F) :- meant(F), not drifts(F).
on(F) :- drifts(F), not meant(F).
fires(U) :- bias(U,B), #sum{ W,F : on(F), weight(U,F,W) } >= B.
accepted :- quorum(Q), #count{ U : fires(U) } >= Q.
:- not &k{ accepted }.

:~ &k{ change(F) }, feature(F,P). [P,F]
#show change/1.
