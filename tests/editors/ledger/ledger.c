void audit(int *amount);

static int fee(void)
{
    return 25;
}

int balance(int days)
{
    int owed = fee();
    while (days-- > 0)
        owed = owed * 2;
    return owed;
}

int audited(void)
{
    int checked = 8;
    audit(&checked);
    return checked;
}
