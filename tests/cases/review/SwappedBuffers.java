public class SwappedBuffers {
    private byte[] front, back;
    private int frames;
    public SwappedBuffers(byte[] a, byte[] b) { front = a; back = b; }
    public void draw(int v) {
        back[0] = (byte) v; //= in
        frames++; //= out
    }
    public void flip() { byte[] t = front; front = back; back = t; }
    public int show() {
        return front[0]; //= slice
    }
}
