public class ForwardFromATestedAdd {
    public int f(String s, java.util.Set<String> seen) {
        StringBuilder b = new StringBuilder();
        if (seen.add(s)) //= forward`add`
            b.append(s);
        int length = s.length(); //= out
        return seen.size(); //= in
    }
}
