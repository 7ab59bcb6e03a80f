public abstract class TemplateMethod {
    private int n;
    protected abstract void step();
    protected void bump() {
        n++; //= in
    }
    public int go() {
        n = 0;
        step(); //= in
        int other = n + 1; //= out
        return n; //= slice
    }
}
