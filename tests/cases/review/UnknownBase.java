public class UnknownBase extends android.app.Activity {
    public void onCreate(int t) {
        setTitle("a" + t); //= in
        mode = t; //= in
        int next = t + 1; //= out
    }
    public String onShow() {
        return getTitle() + mode; //= slice
    }
}
