% The parities of each one, two and three bits.
#const bits = 4.
#const checks = 3.
bit(1..bits). check(1..checks).
offer((C,B)) :- check(C), bit(B).

odd(C,A,B) :- take((C,A)), not take((C,B)), bit(B), A < B.
odd(C,A,B) :- take((C,B)), not take((C,A)), bit(A), A < B.
odd(C,A,B,D) :- odd(C,A,B), not take((C,D)), bit(D), B < D.
odd(C,A,B,D) :- take((C,D)), not odd(C,A,B), bit(A), bit(B), A < B, B < D.
:- bit(A), not take((C,A)) : check(C).
:- bit(A), bit(B), A < B, not odd(_,A,B).
:- bit(A), bit(B), bit(D), A < B, B < D, not odd(_,A,B,D).

#show take/1.
