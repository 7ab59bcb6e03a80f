static inline int clamp(int wanted, int most)
{
    int idle = 5;
    return wanted < most ? wanted : most;
}
