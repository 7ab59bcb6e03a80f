public class Synchronized {
  public static void main(String[] args) {
    Object lock = new Object(); //= out
    int x;
    synchronized (lock) { //= kept`synchronized`
      x = args.length; //= in
    }
    System.out.println(x); //= slice`x`
  }
}
