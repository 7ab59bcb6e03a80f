class Scale {
    static int calls;
    static int scale(int value)
    {
        calls = calls + 1;
        return value * 3;
    }
}
