% An epistemic loop: a choice between world views, not between answer sets.
p :- not &k{ q }.
q :- not &k{ p }.
