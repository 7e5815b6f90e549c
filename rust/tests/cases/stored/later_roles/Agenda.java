import java.util.ArrayList;
import java.util.List;

public class Agenda {
    public final List<Runnable> first = new ArrayList<>();
    public final List<Runnable> last = new ArrayList<>();

    public static class Step {
        protected void take() { }

        public final void run() {
            take();
        }
    }
}
