import java.io.*;
import java.util.*;

public class IfaceSax {
    static int seen;

    public static void main(String[] args) throws Exception {
        String page = "<a/>";
        page = "<a><b/></a>"; //= in
        javax.xml.parsers.SAXParserFactory.newInstance().newSAXParser().parse(new ByteArrayInputStream(page.getBytes()),
            new org.xml.sax.helpers.DefaultHandler() {
                @Override public void startElement(String uri, String local, String name, org.xml.sax.Attributes all) { seen++; } //= in`seen++`
            });
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
