package app;
class Step { int size = 3; } //= in
