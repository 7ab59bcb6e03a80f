int scale(int value);

int last_edge;

int measure(int width, int height)
{
    const char *label = "größe 😀"; int area = scale(width) * height; int edge = width + 7;
    int bonus = 1;
    int spare = 2;
    spare = spare * 5;
    spare = spare - 3;
    if (height > 0) {
        area += bonus;
    }
    last_edge = edge;
    return area;
}
