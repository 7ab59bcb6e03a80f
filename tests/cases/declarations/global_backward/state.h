extern int level; //= slice`level`
