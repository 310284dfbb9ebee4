% Say which of `bits` bits each of `checks` parity checks covers, so that any one, two or three
% flipped bits are noticed. That is possible up to 2**(checks-1) bits.
#const bits = 4.
#const checks = 3.
bit(1..bits). check(1..checks).
offer((C,B)) :- check(C), bit(B).

1 { flipped(B) : bit(B) } 3.
seen(C,B) :- take((C,B)), flipped(B).
odd(C,B) :- seen(C,B), not odd(C,B-1).
odd(C,B) :- odd(C,B-1), bit(B), not seen(C,B).
noticed :- odd(C,bits).
:- not &k{ noticed }.

#show take/1.
