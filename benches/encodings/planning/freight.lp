% A van on a road through the towns 1, 2, ... delivers parcels, each of which is in one of two towns.
% Instance: town/1, origin/2, address/2.
parcel(P) :- address(P,_).
fluent(van(T); lies(P,T); aboard(P)) :- parcel(P), town(T).
initially(van(1)).
either(P, lies(P,T)) :- origin(P,T).
goal(lies(P,T)) :- address(P,T).

action(drive(T,T+1); drive(T+1,T))    :- town(T), town(T+1).
effect(drive(T,U), drive(T,U))        :- action(drive(T,U)).
requires(drive(T,U), van(T))          :- action(drive(T,U)).
causes(drive(T,U), (van(U); -van(T))) :- action(drive(T,U)).

action(load(P); unload(P)) :- parcel(P).
effect(load(P,T), load(P))                   :- parcel(P), town(T).
given(load(P,T), (van(T); lies(P,T)))        :- parcel(P), town(T).
causes(load(P,T), (aboard(P); -lies(P,T)))   :- parcel(P), town(T).
effect(unload(P,T), unload(P))               :- parcel(P), town(T).
given(unload(P,T), (van(T); aboard(P)))      :- parcel(P), town(T).
causes(unload(P,T), (lies(P,T); -aboard(P))) :- parcel(P), town(T).
