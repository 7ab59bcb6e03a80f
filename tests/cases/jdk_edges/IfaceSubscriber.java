import java.util.*;
import java.util.concurrent.*;

public class IfaceSubscriber {
    static int seen;

    public static void main(String[] args) throws Exception {
        SubmissionPublisher<Integer> numbers = new SubmissionPublisher<>(Runnable::run, 4);
        numbers.subscribe(new Flow.Subscriber<Integer>() {
            public void onSubscribe(Flow.Subscription all) { all.request(9); } //= in`all.request(9)`
            public void onNext(Integer item) { seen = item; }
            public void onError(Throwable failure) {}
            public void onComplete() {}
        });
        numbers.submit(4); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
