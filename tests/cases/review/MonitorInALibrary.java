public class MonitorInALibrary {
    private boolean done; private int result;
    private int calls;
    public synchronized void finish(int r) {
        result = r; //= in
        done = true; //= in
        notifyAll();
    }
    public synchronized int call() throws Exception {
        done = false; result = 0;
        calls++; //= out
        while (!done) wait();
        return result; //= slice
    }
}
