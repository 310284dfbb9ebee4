% Uncertain effects, for plan.lp. A guard in an unknown room of a ring must lock every window.
% Only a closed window locks, and whenever the guard walks, the wind opens or closes unlocked ones.
#const rooms = 2.
room(0..rooms-1).
action(walk). action(close). action(lock).

1 { in(R,0) : room(R) } 1.
{ closed(R,0) } :- room(R).

in((R+1)\rooms,T) :- in(R,T-1), do(walk,T).
in(R,T)           :- in(R,T-1), step(T), not do(walk,T).

closed(R,T)     :- do(close,T), in(R,T-1).
closed(R,T)     :- closed(R,T-1), step(T), not do(walk,T).
{ closed(R,T) } :- room(R), do(walk,T), not locked(R,T-1).

locked(R,T) :- do(lock,T), in(R,T-1), closed(R,T-1).
locked(R,T) :- locked(R,T-1), step(T).

unlocked :- room(R), not locked(R,horizon).
goal :- not unlocked.
#defined failed/0.
