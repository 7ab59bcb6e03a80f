static void NAME(int n) { TARGET += n; }
