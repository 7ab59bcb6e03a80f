import java.io.IOException;
import java.util.*;
import org.lib.*;

class Uses {
    static Object members() {
        Box<Integer> one = new Box<>(1), other = new Box<>(2);
        one.set(1); // lit
        one.store(2); // lit
        one.get(); // dim
        other.set(3); // dim
        return one.get(); // slice get
    }

    static Object inheritanceAndWrapping() {
        Box<Integer> box = new Box<>(1);
        Crate<Integer> crate = new Crate<>(box);
        crate.set(1); // lit
        crate.get(); // dim
        return box.get(); // slice get
    }

    static int fails(Box<Integer> box, Box<Integer> other) {
        int n = 0;
        try { other.get(); } // dim
        catch (ArithmeticException error) { n = 1; }
        try { box.get(); } // lit
        catch (IllegalStateException error) { n = 2; }
        return n; // slice n
    }

    static int declaredException(Box<Integer> box) {
        int n = 0;
        try {
            box.get(); // dim
            box.load(); // lit
        } catch (IOException error) { n = 1; }
        return n; // slice n
    }

    static long oneMemberForEachWord() {
        int[] small = {0};
        long[] large = {0};
        Box.write(small, 1); // lit
        Box.write(large, 2L); // lit
        return small[0] + large[0]; // slice small[0] + large[0]
    }

    static int holding() {
        int[] array = {0};
        Box<int[]> box = Box.of(array);
        box.get()[0] = 1; // lit
        return array[0]; // slice array[0]
    }

    static Object field() {
        Box.SAME.set(1); // lit
        Box.SPARE.set(2); // dim
        return Box.SHARED.get(); // slice get
    }

    static Object freshObject() {
        Box<Object> one = Box.fresh(), other = Box.fresh();
        one.set(1); // lit
        other.set(2); // dim
        return one.get(); // slice get
    }

    static int subclass() {
        int[] done = {0};
        new Task() {
            public void work() { done[0] = 1; } // lit
        };
        return done[0]; // slice done[0]
    }

    static Object valuesAreImmutable(Money money, Amount amount, Colour colour) {
        System.identityHashCode(Colour.RED); // dim
        Missing.touch(money, amount); // dim
        return "" + money + amount; // slice "" + money + amount
    }

    static int guardedThrow(boolean allowed) {
        int n = 1;
        Lib.require(allowed); // lit
        return n; // slice n
    }

    static Object thrownValue() {
        int code = 1; // lit
        try { Lib.raise(code); }
        catch (IllegalArgumentException error) { return error.getMessage(); } // slice getMessage
        return null;
    }

    static int fail() {
        int n = 0;
        Lib.attempt(1); // dim
        try { Lib.attempt(2); } // lit
        catch (IOException error) { n = 1; }
        return n; // slice n
    }

    static int functionalInterface() {
        int[] seen = {0};
        int value = 1; // lit
        Lib.perform(given -> seen[0] = given, value);
        return seen[0]; // slice seen[0]
    }

    static int tryAndCatch(boolean bad) {
        int[] handled = {0};
        Runnable task = () -> {
            if (bad) throw new IllegalStateException(); // lit
        };
        Lib.recover(task, () -> handled[0] = 1); // lit
        return handled[0]; // slice handled[0]
    }

    static int methodCalls() {
        class Door { int closed; public void close() { closed++; } }
        Door door = new Door();
        Lib.finish(door); // lit
        Lib.offer(door); // lit
        return door.closed; // slice door.closed
    }

    static int objectWithMethods() {
        int[] array = {1};
        Runnable setter = Lib.setter(array);
        setter.run(); // lit
        Lib.setter(new int[1]).run(); // dim
        return array[0]; // slice array[0]
    }

    static String text() {
        class Key {
            public String toString() { return "a"; } // lit
            public int hashCode() { return 1; } // dim
        }
        return Lib.show(new Key()); // slice show
    }

    static int hash() {
        class Key {
            public String toString() { return "a"; } // dim
            public int hashCode() { return 1; } // lit
        }
        return Lib.digest(new Key()); // slice digest
    }

    static boolean equal() {
        class Key implements Comparable<Key> {
            public boolean equals(Object other) { return true; } // lit
            public int compareTo(Key other) { return 1; } // dim
        }
        return Lib.same(new Key(), new Key()); // slice same
    }

    static int natural() {
        class Key implements Comparable<Key> {
            public boolean equals(Object other) { return true; } // dim
            public int compareTo(Key other) { return 1; } // lit
        }
        return Lib.order(new Key(), new Key()); // slice order
    }

    static int elements() {
        int[] array = {0};
        Lib.any(List.of(array, array))[0] = 1; // lit
        return array[0]; // slice array[0]
    }

    static int find() {
        class Key {
            public int hashCode() { return 1; } // lit
        }
        return Lib.search(new HashSet<Key>(), new Key()); // slice search
    }

    static int put() {
        Map<String, Integer> map = new HashMap<>();
        Lib.enter(map, "key", 1); // lit
        return map.get("key"); // slice get
    }

    static int addedToABuiltInClass() {
        int[] array = {1}, other = {2};
        Math.clear(array, other); // lit
        Math.clear(other, array); // dim
        return array[0]; // slice array[0]
    }
}
