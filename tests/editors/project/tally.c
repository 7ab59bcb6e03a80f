static int total;

static int third(int n)
{
    return n / 3;
}

static int sixth(int n)
{
    return third(n) / 2;
}

int tally(int amount, int limit)
{
    int unused = 4;
    int room = limit - 1;
    if (room < 0)
        return -1;
    int share = sixth(amount);
    int sum = total + share;
    total = amount * 7;
    return sum;
}
