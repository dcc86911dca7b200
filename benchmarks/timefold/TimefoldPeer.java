import ai.timefold.solver.core.api.domain.common.DomainAccessType;
import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.*;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.*;
import ai.timefold.solver.core.api.score.buildin.simplelong.SimpleLongScore;
import ai.timefold.solver.core.api.score.stream.*;
import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.constructionheuristic.ConstructionHeuristicPhaseConfig;
import ai.timefold.solver.core.config.heuristic.selector.move.composite.UnionMoveSelectorConfig;
import ai.timefold.solver.core.config.heuristic.selector.move.generic.list.*;
import ai.timefold.solver.core.config.localsearch.LocalSearchPhaseConfig;
import ai.timefold.solver.core.config.localsearch.decider.acceptor.LocalSearchAcceptorConfig;
import ai.timefold.solver.core.config.localsearch.decider.forager.LocalSearchForagerConfig;
import ai.timefold.solver.core.config.solver.*;
import ai.timefold.solver.core.config.solver.termination.TerminationConfig;
import java.nio.file.*;
import java.util.*;

/**
 * Fuzzy weighted tardiness with skills, travel, shifts and access, for tasks of one technician each.
 * Usage: TimefoldPeer INPUT TEMPERATURE MILLISECONDS:SEED... Each run prints one line of JSON: every technician's route.
 */
public class TimefoldPeer {
    static final double SCALE = 1000, EPSILON = 1e-7, NEVER = 2e9, IMPOSSIBLE = 1e10;

    /** Windows, and the working time up to the end of each. With none it is always open. */
    public record Calendar(double[] opens, double[] closes, double[] worked) {
        double after(double time, double minutes) {
            if (opens.length == 0 || minutes == 0) return time + minutes;
            int window = first(closes, time + EPSILON);
            if (window == opens.length) return NEVER;
            double end = worked[window] - closes[window] + Math.max(time, opens[window]) + minutes;
            while (window < opens.length && worked[window] < end - EPSILON) window++;
            return window == opens.length ? NEVER : closes[window] - worked[window] + end;
        }

        static int first(double[] rising, double value) {
            int place = Arrays.binarySearch(rising, value);
            return place < 0 ? -place - 1 : place;
        }
    }

    public record Timing(double f0, double f1, double f2, double f3, long penalty) {
        static final Timing ZERO = new Timing(0, 0, 0, 0, 0);
    }

    static double[][] travel;

    @PlanningEntity
    public static class Technician {
        public int base;
        /** By skill and corner; 0 if they do not have it. */
        public double[][] pace;
        /** By kind of access. The first is their own hours. */
        public Calendar[] calendars;
        @PlanningListVariable public List<Task> tasks = new ArrayList<>();
    }

    @PlanningEntity
    public static class Task {
        public int id, skill, location, access;
        public double weight;
        public double[] duration, release, due;
        @InverseRelationShadowVariable(sourceVariableName = "tasks") public Technician technician;
        @PreviousElementShadowVariable(sourceVariableName = "tasks") public Task previous;
        @CascadingUpdateShadowVariable(targetMethodName = "updateTiming") public Timing timing;

        public void updateTiming() {
            if (technician == null) {
                timing = null;
                return;
            }
            Timing before = previous == null ? Timing.ZERO : previous.timing;
            double leg = travel[previous == null ? technician.base : previous.location][location];
            double f0 = finish(0, before.f0, leg), f1 = finish(1, before.f1, leg);
            double f2 = finish(2, before.f2, leg), f3 = finish(3, before.f3, leg);
            double late = Math.max(0, f0 - due[3]) + Math.max(0, f1 - due[2]) + Math.max(0, f2 - due[1]) + Math.max(0, f3 - due[0]);
            double penalty = technician.pace[skill][0] == 0 || f3 >= NEVER ? IMPOSSIBLE : weight * late / 4;
            timing = new Timing(f0, f1, f2, f3, Math.round(penalty * SCALE));
        }

        double finish(int corner, double free, double leg) {
            double ready = Math.max(release[corner], technician.calendars[0].after(free, leg));
            return technician.calendars[access].after(ready, duration[corner] * technician.pace[skill][corner]);
        }
    }

    @PlanningSolution
    public static class Schedule {
        @PlanningEntityCollectionProperty public List<Technician> technicians = new ArrayList<>();
        @PlanningEntityCollectionProperty @ValueRangeProvider public List<Task> tasks = new ArrayList<>();
        @PlanningScore public SimpleLongScore score;
    }

    public static class Constraints implements ConstraintProvider {
        @Override
        public Constraint[] defineConstraints(ConstraintFactory factory) {
            return new Constraint[] {factory.forEach(Task.class)
                    .filter(task -> task.timing != null && task.timing.penalty > 0)
                    .penalizeLong(SimpleLongScore.ONE, task -> task.timing.penalty)
                    .asConstraint("Weighted tardiness")};
        }
    }

    static double[] numbers(PrimitiveIterator.OfDouble in, int count) {
        double[] values = new double[count];
        Arrays.setAll(values, place -> in.nextDouble());
        return values;
    }

    static Schedule read(Path path) throws Exception {
        var in = Arrays.stream(Files.readString(path).trim().split("\\s+")).mapToDouble(Double::parseDouble).iterator();
        int[] counts = Arrays.stream(numbers(in, 5)).mapToInt(value -> (int) value).toArray();
        int technicians = counts[0], tasks = counts[1], skills = counts[2], locations = counts[3], accesses = counts[4];
        travel = new double[locations][];
        Arrays.setAll(travel, place -> numbers(in, locations));
        var schedule = new Schedule();
        for (int number = 0; number < technicians; number++) {
            var technician = new Technician();
            technician.base = (int) in.nextDouble();
            Arrays.setAll(technician.pace = new double[skills][], skill -> numbers(in, 4));
            Arrays.setAll(technician.calendars = new Calendar[accesses], access -> {
                int windows = (int) in.nextDouble();
                return new Calendar(numbers(in, windows), numbers(in, windows), numbers(in, windows));
            });
            schedule.technicians.add(technician);
        }
        for (int number = 0; number < tasks; number++) {
            var task = new Task();
            task.id = number;
            task.skill = (int) in.nextDouble();
            task.location = (int) in.nextDouble();
            task.access = (int) in.nextDouble();
            task.weight = in.nextDouble();
            task.duration = numbers(in, 4);
            task.release = numbers(in, 4);
            task.due = numbers(in, 4);
            schedule.tasks.add(task);
        }
        schedule.tasks.sort(Comparator.comparingDouble(task -> task.due[1]));
        return schedule;
    }

    static SolverConfig config(double temperature, long milliseconds, long seed) {
        var annealing = new LocalSearchPhaseConfig()
                .withAcceptorConfig(new LocalSearchAcceptorConfig()
                        .withSimulatedAnnealingStartingTemperature("" + Math.round(temperature * SCALE)))
                .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(1))
                .withMoveSelectorConfig(new UnionMoveSelectorConfig()
                        .withMoveSelectors(new ListChangeMoveSelectorConfig(), new ListSwapMoveSelectorConfig()));
        return new SolverConfig().withSolutionClass(Schedule.class).withEntityClasses(Technician.class, Task.class)
                .withConstraintProviderClass(Constraints.class)
                .withDomainAccessType(DomainAccessType.GIZMO)
                .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
                .withRandomSeed(seed)
                .withTerminationConfig(new TerminationConfig().withMillisecondsSpentLimit(milliseconds))
                .withPhases(new ConstructionHeuristicPhaseConfig(), annealing);
    }

    public static void main(String[] args) throws Exception {
        ((ch.qos.logback.classic.Logger) org.slf4j.LoggerFactory.getLogger("ROOT")).setLevel(ch.qos.logback.classic.Level.ERROR);
        for (String run : Arrays.copyOfRange(args, 2, args.length)) {
            var config = config(Double.parseDouble(args[1]), Long.parseLong(run.split(":")[0]), Long.parseLong(run.split(":")[1]));
            Schedule best = SolverFactory.<Schedule>create(config).buildSolver().solve(read(Path.of(args[0])));
            var routes = best.technicians.stream().map(each -> each.tasks.stream().map(task -> task.id).toList()).toList();
            System.out.printf(Locale.ROOT, "{\"cost\": %f, \"routes\": %s}%n", -best.score.score() / SCALE, routes);
        }
    }
}
