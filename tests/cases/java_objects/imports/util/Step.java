package util;
public class Step { public int size = 4; } //= out
