public class ThreadSubclass {
  static class Worker extends Thread {
    int input, output;
    int unused;
    public void run() { output = input * 2; } //= in
  }
  public static void main(String[] args) throws InterruptedException {
    Worker worker = new Worker();
    worker.input = 21; //= in
    worker.unused = 22; //= out
    worker.start(); //= in
    worker.join();
    System.out.println(worker.output); //= slice`worker.output`
  }
}
