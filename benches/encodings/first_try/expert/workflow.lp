% One plan for each absentee.
{ trained(U,S) } :- course(U,S,_).
1 { does(A,U,S) : trained(U,S), U != A } 1 :- step(S), user(A).
:- separate(S,T), does(A,U,S), does(A,U,T).
:- user(A), user(U), #count{ S : does(A,U,S) } > 3.
:~ trained(U,S), course(U,S,P). [P,U,S]
#show trained/2.
