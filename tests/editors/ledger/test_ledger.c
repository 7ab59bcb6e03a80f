int balance(int days);

int test_balance(void)
{
    int ignored = 6;
    return balance(1) == 50;
}
