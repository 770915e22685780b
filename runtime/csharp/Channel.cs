// The private line to Shapewright. See main/platform/watched-program.ts.
using System;
using System.Diagnostics;
using System.IO;
using System.IO.Pipes;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Threading;

namespace Shapewright
{
    static class Channel
    {
        /// <summary>In the app, the bytes that may be sent each second, and at once after a quiet time.</summary>
        const double Rate = 1024 * 1024, Burst = 8 * Rate;
        const int NoticeMs = 500;
        const string PipePrefix = @"\\.\pipe\";

        static readonly object gate = new object();
        static readonly bool isLimited = Take("SHAPEWRIGHT_WATCH") == "debug";
        static readonly Stream stream = Connect(Take("SHAPEWRIGHT_CHANNEL"));
        static readonly Stopwatch sinceChecked = Stopwatch.StartNew();
        static readonly Timer notice = new Timer(state => TellSkipped());
        static double allowance = Burst;
        static int skippedRuns;

        static Channel()
        {
            AppDomain.CurrentDomain.ProcessExit += (sender, args) => TellSkipped();
        }

        /// <summary>Mono's own class for this is in a library that not every install has.</summary>
        sealed class SocketPath : EndPoint
        {
            public string Path;

            public override AddressFamily AddressFamily => AddressFamily.Unix;

            public override EndPoint Create(SocketAddress address) => this;

            public override SocketAddress Serialize()
            {
                var bytes = Encoding.UTF8.GetBytes(Path);
                var address = new SocketAddress(AddressFamily.Unix, bytes.Length + 3);
                for (var at = 0; at < bytes.Length; at++) address[at + 2] = bytes[at];
                return address;
            }
        }

        /// <summary>The processes that the program starts have no part in it.</summary>
        static string Take(string variable)
        {
            var value = Environment.GetEnvironmentVariable(variable);
            Environment.SetEnvironmentVariable(variable, null);
            return value;
        }

        static Stream Connect(string address)
        {
            if (string.IsNullOrEmpty(address)) return null;
            if (address.StartsWith(PipePrefix, StringComparison.Ordinal))
            {
                var pipe = new NamedPipeClientStream(address.Substring(PipePrefix.Length));
                pipe.Connect();
                return pipe;
            }
            var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            socket.Connect(new SocketPath { Path = address });
            return new NetworkStream(socket, true);
        }

        public static bool HasRoom()
        {
            lock (gate)
            {
                allowance = Math.Min(Burst, allowance + sinceChecked.Elapsed.TotalSeconds * Rate);
                sinceChecked.Restart();
                return stream != null && (!isLimited || allowance > 0);
            }
        }

        /// <summary>A flood loses whole runs, which are counted.</summary>
        public static bool AdmitsRun()
        {
            if (HasRoom()) return true;
            if (Interlocked.Increment(ref skippedRuns) == 1) notice.Change(NoticeMs, Timeout.Infinite);
            return false;
        }

        static void TellSkipped()
        {
            var runs = Interlocked.Exchange(ref skippedRuns, 0);
            if (runs > 0) Send("{\"type\":\"skipped\",\"runs\":" + runs + "}");
        }

        /// <summary>At once, so that nothing is lost when the program dies.</summary>
        public static void Send(string json)
        {
            var bytes = Encoding.UTF8.GetBytes(json + "\n");
            lock (gate)
            {
                allowance -= bytes.Length;
                try { stream?.Write(bytes, 0, bytes.Length); }
                catch (IOException) { /* Nobody listens any more. */ }
            }
        }
    }
}
