int calls;

int scale(int value)
{
    calls = calls + 1;
    return value * 3;
}
