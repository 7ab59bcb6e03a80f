#include <stdio.h>
#include "state.h"
int level = 2; //= in
int other = 3; //= out
void raise_by(int n) { level += n; } //= in`level`
void ask(void) { scanf("%d", &level); } //= in`scanf`
int twice(void) { return other * 2; } //= out
