// What generated C# workflows call for a step's options and routes. It is the twin of steps.ts.
using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Runtime.ExceptionServices;
using System.Text.RegularExpressions;
using System.Threading;
using System.Threading.Tasks;

namespace Shapewright
{
    /// <summary>The results of a forEach. They can be stored in a list or in an array.</summary>
    public sealed class Results<T> : List<T>
    {
        internal Results(IEnumerable<T> results) : base(results) { }

        public static implicit operator T[](Results<T> results) => results.ToArray();
    }

    /// <summary>How a step that has error routes ended.</summary>
    public struct Outcome<T>
    {
        public T Value;
        public Exception Error;

        public void Rethrow() => ExceptionDispatchInfo.Capture(Error).Throw();
    }

    public sealed class ErrorRoute
    {
        public string Name, Match;
        public bool UsedUp;
    }

    public struct RetryPolicy
    {
        public int Attempts;
        public double DelayMs;
        public bool Exponential, Jitter;
    }

    public static class Steps
    {
        /// <summary>Stands for the result of a void step.</summary>
        public static readonly object Nothing = new object();
        static readonly Random random = new Random();

        /// <summary>On a thread of its own: a step may block, and the pool adds threads only slowly.</summary>
        static Task<T> Start<T>(Func<Task<T>> work) =>
            Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();

        public static Task<T> Ready<T>(T value) => Task.FromResult(value);

        public static async Task<object> Done(Task task)
        {
            await task;
            return Nothing;
        }

        public static async Task<T> Store<T>(Task<T> task, Action<T> store)
        {
            var value = await task;
            store(value);
            return value;
        }

        /// <summary>If a branch fails, the others are cancelled and awaited, and then its error is thrown.</summary>
        public static async Task Parallel(StepContext step, params Func<StepContext, Task>[] branches)
        {
            Exception first = null;
            using (var source = CancellationTokenSource.CreateLinkedTokenSource(step.Cancellation))
            {
                var own = step.With(source.Token);
                await Task.WhenAll(branches.Select(branch => Start(async () =>
                {
                    try
                    {
                        own.StopIfCancelled();
                        await branch(own);
                    }
                    catch (Exception error)
                    {
                        Interlocked.CompareExchange(ref first, error, null);
                        source.Cancel();
                    }
                    return Nothing;
                })));
            }
            step.StopIfCancelled();
            if (first != null) ExceptionDispatchInfo.Capture(first).Throw();
        }

        static TItem[] ItemsOf<TItem>(string label, IEnumerable<TItem> items)
        {
            if (items == null) throw new InvalidOperationException($"Step \"{label}\" needs a list of items, but got null.");
            return items.ToArray();
        }

        public static Results<T> ForEach<TItem, T>(string label, IEnumerable<TItem> items, StepContext step, Func<StepContext<TItem>, T> call)
        {
            return new Results<T>(ItemsOf(label, items).Select((item, index) =>
            {
                step.StopIfCancelled();
                return call(step.WithItem(item, index));
            }));
        }

        public static async Task<Results<T>> ForEachAsync<TItem, T>(string label, IEnumerable<TItem> items, double concurrency, StepContext step, Func<StepContext<TItem>, Task<T>> call)
        {
            var all = ItemsOf(label, items);
            var results = new T[all.Length];
            var taken = -1;
            Func<StepContext, Task> work = async own =>
            {
                for (int index; (index = Interlocked.Increment(ref taken)) < all.Length;)
                {
                    own.StopIfCancelled();
                    var result = await call(own.WithItem(all[index], index));
                    results[index] = result;
                }
            };
            var workers = (int)Math.Min(concurrency, all.Length);
            await (workers > 1 ? Parallel(step, Enumerable.Repeat(work, workers).ToArray()) : work(step));
            return new Results<T>(results);
        }

        public static T Retry<TStep, T>(RetryPolicy policy, TStep step, Func<TStep, T> call) where TStep : StepContext
        {
            for (var own = step; ; step.StopIfCancelled())
            {
                try { return call(own); }
                catch (Exception error) when (own.Attempt < policy.Attempts) { own = (TStep)own.Again(error); }
            }
        }

        public static async Task<T> RetryAsync<TStep, T>(RetryPolicy policy, TStep step, Func<TStep, Task<T>> call) where TStep : StepContext
        {
            for (var own = step; ; step.StopIfCancelled())
            {
                try { return await call(own); }
                catch (Exception error)
                {
                    if (own.Attempt >= policy.Attempts) throw;
                    own = (TStep)own.Again(error);
                }
                if (policy.DelayMs > 0) await Task.Delay(WaitAfter(own.Attempt - 1, policy), step.Cancellation);
            }
        }

        static int WaitAfter(int attempt, RetryPolicy policy)
        {
            var wait = Math.Min(int.MaxValue, policy.DelayMs * (policy.Exponential ? Math.Pow(2, attempt - 1) : 1));
            lock (random) return (int)Math.Ceiling(policy.Jitter ? wait * (1 + random.NextDouble()) / 2 : wait);
        }

        /// <summary>A step that runs on after its time is cancelled, and is not waited for.</summary>
        public static async Task<T> Timeout<TStep, T>(double ms, string label, TStep step, Func<TStep, Task<T>> call) where TStep : StepContext
        {
            using (var source = CancellationTokenSource.CreateLinkedTokenSource(step.Cancellation))
            using (var timer = new CancellationTokenSource())
            {
                var own = (TStep)step.With(source.Token);
                var work = Start(() => call(own));
                var first = await Task.WhenAny(work, Task.Delay((int)Math.Min(int.MaxValue, ms), timer.Token));
                timer.Cancel();
                if (first == work) return await work;
                source.Cancel();
                throw new TimeoutException($"Step \"{label}\" took longer than {Show(ms)} ms.");
            }
        }

        public static Outcome<T> Try<T>(Func<T> call)
        {
            try { return new Outcome<T> { Value = call() }; }
            catch (Exception error) { return new Outcome<T> { Error = error }; }
        }

        public static async Task<Outcome<T>> TryAsync<T>(Func<Task<T>> call)
        {
            try
            {
                var value = await call();
                return new Outcome<T> { Value = value };
            }
            catch (Exception error) { return new Outcome<T> { Error = error }; }
        }

        /// <summary>The position of the most specific route for an error, or -1. A name counts for more than a pattern.</summary>
        public static int RouteFor(Exception error, params ErrorRoute[] routes)
        {
            for (var type = error.GetType(); ; type = type.BaseType)
            {
                Predicate<ErrorRoute> isNamed = route => !route.UsedUp && (route.Name == type?.Name || route.Name == type?.FullName);
                var found = Array.FindIndex(routes, route => isNamed(route) && route.Match != null && Regex.IsMatch(error.Message, route.Match));
                if (found < 0) found = Array.FindIndex(routes, route => isNamed(route) && route.Match == null);
                if (found >= 0 || type == null) return found;
            }
        }

        public static bool Is(Enum result, string name) => result?.ToString() == name;

        public static bool Is(string result, string text) => result == text;

        public static bool Is(char result, string text) => result.ToString() == text;

        /// <summary>For a result whose type says nothing. Any kind of number equals the same number.</summary>
        public static bool IsLike(object result, object wanted)
        {
            if (result is Enum || result is char) return result.ToString().Equals(wanted);
            var code = Convert.GetTypeCode(result);
            return code >= TypeCode.SByte && code <= TypeCode.Decimal ? Convert.ToDouble(result).Equals(wanted) : Equals(result, wanted);
        }

        /// <summary>`usedUp` has a sentence for each connector that would have matched but for its max, and null for the others.</summary>
        public static Exception NoRoute(string label, object value, params string[] usedUp)
        {
            var reasons = string.Concat(usedUp.OrderBy(reason => reason, StringComparer.Ordinal));
            return new InvalidOperationException($"Step \"{label}\" returned {Show(value)}, and no connector matches.{reasons}");
        }

        static string Show(object value)
        {
            if (value == null || value == Nothing) return value == null ? "null" : "nothing";
            if (value is bool) return (bool)value ? "true" : "false";
            return value is string ? $"\"{value}\"" : Convert.ToString(value, CultureInfo.InvariantCulture);
        }
    }
}
