public class FieldInitialiserSeenBeforeItIsReplaced {
  static int seen;
  static Registered last;

  static class Read {
    int a = 1; //= in`1`
    int b = 2; //= in`2`
    int c = b + 1;
    int d = 3; //= in`3`
    int e = 4; //= in`4`
    int f = 5; //= in`5`
    int g = 6; //= in`6`
    int h = seen += 7; //= in`7`
    int i = 8; //= out`8`
    Read(int given, int f) {
      h = i = 0;
      a = a + given;
      b = given;
      if (given > 0) d = given;
      e += given;
      f = given;
      if (given == 0) return;
      g = given;
    }
  }

  static class Calls {
    int size = 10; //= in`10`
    Calls(int given) { note(); size = given; }
    void note() { seen += size; }
  }

  static class Captures {
    Runnable note = () -> seen += this.size;
    int size = 11; //= in`11`
    Captures(int given) { note.run(); size = given; }
  }

  static class Inner {
    class Peek { Peek() { seen += size; } }
    int size = 12; //= in`12`
    Inner(int given) { new Peek(); size = given; }
  }

  static class Registered {
    Registered() { last = this; }
    int size() { return 0; }
  }

  static class Child extends Registered {
    int size = 13; //= in`13`
    Child(int given) { seen += last.size(); size = given; }
    @Override int size() { return size; }
  }

  static class Nest {
    int size() { return 0; }
    class Peek { Peek() { seen += size(); } }
  }

  static class Heir extends Nest {
    int size = 16; //= in`16`
    Heir(int given) { new Peek(); size = given; }
    @Override int size() { return size; }
  }

  static class Twice {
    int size = 14; //= in`14`
    int effect = seen += 15; //= in`15`
    Twice() { effect = 0; }
    Twice(int given) { size = given; effect = 0; }
  }

  public static void main(String[] args) {
    int n = args.length;
    Read read = new Read(n, n);
    new Calls(n);
    new Captures(n);
    new Inner(n);
    new Child(n);
    new Heir(n);
    int sum = new Twice().size + new Twice(n).size;
    sum += seen + read.a + read.c + read.d + read.e + read.f + read.g;
    System.out.println(sum); //= slice`sum`
  }
}
