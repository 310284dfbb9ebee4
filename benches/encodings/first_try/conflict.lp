% The simplest explanation of why no timetable exists: the lightest requirements that cannot be met together.
% Instance: node/1 (exams), apart/3 (exam, exam, weight), barred/3 (exam, slot, weight).
slot(1..3).
requirement(apart(X,Y),W) :- apart(X,Y,W).
requirement(barred(X,S),W) :- barred(X,S,W).
blame(R) :- requirement(R,_), &k{ blame(R) }.

1 { at(X,S) : slot(S) } 1 :- node(X).
violated :- blame(apart(X,Y)), at(X,S), at(Y,S).
violated :- blame(barred(X,S)), at(X,S).
:- not &k{ violated }.

:~ &k{ blame(R) }, requirement(R,W). [W,R]
#show blame/1.
