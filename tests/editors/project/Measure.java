public class Measure {

    static int last_edge;

    public static int measure(int width, int height)
    {
        String label = "größe 😀"; int area = Scale.scale(width) * height; int edge = width + 7;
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
}
