:~ &k{ build(M) }, mast(M,P). [P,M]
