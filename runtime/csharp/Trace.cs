// Reports a workflow's runs and steps as common/trace/records.ts describes. Only a traced build includes it.
using System;
using System.Threading;
using System.Threading.Tasks;

namespace Shapewright
{
    public static class Trace
    {
        sealed class RunState
        {
            public int Number, Visits, Skipped;
            public object Packet;
            public bool IsReported;
        }

        /// <summary>A run, or one of its steps.</summary>
        sealed class Span
        {
            public RunState Run;
            public int Visit, Attempts = 1;
            public bool IsReported;
        }

        static readonly AsyncLocal<Span> current = new AsyncLocal<Span>();
        static readonly DateTime epoch = new DateTime(1970, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        static int runs;

        static void Send(string type, RunState run, string fields)
        {
            var time = Snapshot.Of((DateTime.UtcNow - epoch).TotalMilliseconds);
            Channel.Send($"{{\"type\":\"{type}\",\"run\":{run.Number},\"time\":{time},{fields}}}");
        }

        static string Ending(RunState run, Exception error)
        {
            var packet = $"\"packet\":{Snapshot.Of(run.Packet)}";
            if (error == null) return packet;
            var thrown = $"{{\"name\":{Snapshot.Quote(error.GetType().Name)},\"message\":{Snapshot.Of(error.Message)}}}";
            return $"{packet},\"error\":{Snapshot.Of(error)},\"thrown\":{thrown}";
        }

        static Span StartRun(string shape, string workflow, object packet)
        {
            var outer = current.Value;
            var run = new RunState { Number = Interlocked.Increment(ref runs), Packet = packet, IsReported = Channel.AdmitsRun() };
            var parent = outer == null || outer.Visit == 0
                ? ""
                : $",\"parent\":{{\"run\":{outer.Run.Number},\"visit\":{outer.Visit}}},\"sharesPacket\":{Snapshot.Of(outer.Run.Packet == packet)}";
            if (run.IsReported)
                Send("run-start", run, $"\"shape\":{Snapshot.Quote(shape)},\"workflow\":{Snapshot.Quote(workflow)},\"packet\":{Snapshot.Of(packet)}{parent}");
            return new Span { Run = run, IsReported = run.IsReported };
        }

        static Span StartStep(string shape, string label)
        {
            var run = current.Value.Run;
            var span = new Span { Run = run, Visit = Interlocked.Increment(ref run.Visits), IsReported = run.IsReported && Channel.HasRoom() };
            if (span.IsReported)
                Send("step-start", run, $"\"shape\":{Snapshot.Quote(shape)},\"label\":{Snapshot.Quote(label)},\"visit\":{span.Visit},\"packet\":{Snapshot.Of(run.Packet)}");
            else Interlocked.Increment(ref run.Skipped);
            return span;
        }

        static void End(Span span, object value, Exception error)
        {
            if (!span.IsReported) return;
            var ending = Ending(span.Run, error);
            var result = value == Steps.Nothing ? "" : $",\"value\":{Snapshot.Of(value)}";
            if (span.Visit == 0) Send("run-end", span.Run, $"{ending},\"skippedSteps\":{span.Run.Skipped}");
            else Send("step-end", span.Run, $"{ending},\"visit\":{span.Visit},\"attempts\":{span.Attempts}{result}");
        }

        static T Watch<T>(Span span, Func<T> call)
        {
            var outer = current.Value;
            current.Value = span;
            var outcome = Steps.Try(call);
            current.Value = outer;
            return Finish(span, outcome);
        }

        static async Task<T> WatchAsync<T>(Span span, Func<Task<T>> call)
        {
            current.Value = span;
            return Finish(span, await Steps.TryAsync(call));
        }

        static T Finish<T>(Span span, Outcome<T> outcome)
        {
            End(span, outcome.Error == null && span.Visit > 0 ? outcome.Value : Steps.Nothing, outcome.Error);
            if (outcome.Error != null) outcome.Rethrow();
            return outcome.Value;
        }

        static T FinishAttempt<T>(int attempt, Outcome<T> outcome)
        {
            var span = current.Value;
            lock (span) span.Attempts = Math.Max(span.Attempts, attempt);
            if (outcome.Error == null) return outcome.Value;
            if (span.IsReported && Channel.HasRoom())
                Send("attempt-failed", span.Run, $"\"visit\":{span.Visit},\"attempt\":{attempt},\"error\":{Snapshot.Of(outcome.Error)}");
            outcome.Rethrow();
            return default(T);
        }

        public static T Run<T>(string shape, string workflow, object packet, Func<T> body) => Watch(StartRun(shape, workflow, packet), body);

        public static Task<T> RunAsync<T>(string shape, string workflow, object packet, Func<Task<T>> body) => WatchAsync(StartRun(shape, workflow, packet), body);

        public static T Step<T>(string shape, string label, Func<T> call) => Watch(StartStep(shape, label), call);

        public static Task<T> StepAsync<T>(string shape, string label, Func<Task<T>> call) => WatchAsync(StartStep(shape, label), call);

        public static T Attempt<T>(int attempt, Func<T> call) => FinishAttempt(attempt, Steps.Try(call));

        public static async Task<T> AttemptAsync<T>(int attempt, Func<Task<T>> call) => FinishAttempt(attempt, await Steps.TryAsync(call));

        public static void Connector(string id)
        {
            var run = current.Value.Run;
            if (run.IsReported && Channel.HasRoom()) Send("connector", run, $"\"connector\":{Snapshot.Quote(id)}");
        }
    }
}
