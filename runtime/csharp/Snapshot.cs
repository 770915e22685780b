// A copy of a value as JSON, in the form of snapshot.ts.
using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Reflection;
using System.Text.RegularExpressions;

namespace Shapewright
{
    sealed class Snapshot
    {
        const int Deepest = 40;
        const double LargestExact = 9007199254740991;
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        static readonly Regex special = new Regex(@"[""\\\x00-\x1f\u2028\u2029\ud800-\udfff]");
        static readonly Regex backingField = new Regex(@"^<(\w+)>");
        static readonly Regex ownFrame = new Regex(@"(?m)^(\s+at (Shapewright|System\.Runtime)\.|--- End of stack trace).*\n?");

        readonly List<object> above = new List<object>();
        /// <summary>About how many more characters it may take.</summary>
        int left = 256 * 1024;

        /// <summary>Never throws.</summary>
        public static string Of(object value) => new Snapshot().Copy(value);

        public static string Quote(string text) => '"' + special.Replace(text, found => "\\u" + ((int)found.Value[0]).ToString("x4")) + '"';

        static string Tag(string type, string text) => "{\"$type\":" + Quote(type) + ",\"text\":" + Quote(text) + "}";

        static string Plain(object value) => Convert.ToString(value, CultureInfo.InvariantCulture);

        string Copy(object value)
        {
            left -= 8;
            if (value == null) return "null";
            if (value is bool) return (bool)value ? "true" : "false";
            if (value is string || value is char || value is Enum) return Text(value.ToString());
            if (value is double || value is float)
            {
                var text = ((IFormattable)value).ToString("R", CultureInfo.InvariantCulture);
                return char.IsDigit(text[text.Length - 1]) ? text : Tag("number", text);
            }
            if (value is decimal) return Plain(value);
            if (value.GetType().IsPrimitive && value is IConvertible)
                return Math.Abs(Convert.ToDouble(value)) > LargestExact ? Tag("bigint", Plain(value)) : Plain(value);
            if (above.Any(other => ReferenceEquals(other, value))) return "{\"$type\":\"circular\"}";
            if (above.Count >= Deepest) return Tag("omitted", "nested too deeply");
            above.Add(value);
            try { return Composite(value); }
            catch (Exception) { return "{\"$type\":\"unreadable\"}"; }
            finally { above.RemoveAt(above.Count - 1); }
        }

        string Text(string text)
        {
            var room = Math.Max(200, left / 2);
            left -= Math.Min(text.Length, room);
            return text.Length <= room ? Quote(text) : Tag("omitted", $"{text.Substring(0, 200)}… ({text.Length} characters)");
        }

        static bool IsBuiltIn(Type type) => (type.Namespace + ".").StartsWith("System.", StringComparison.Ordinal);

        string Composite(object value)
        {
            var type = value.GetType();
            if (value is DateTime || value is DateTimeOffset) return Tag("Date", ((IFormattable)value).ToString("o", null));
            if (value is Guid || value is TimeSpan || value is Uri) return Text(value.ToString());
            if (value is Exception) return Tag("Error", ownFrame.Replace(value.ToString(), "").TrimEnd());
            if (value is byte[]) return Tag("bytes", Plain(((byte[])value).Length));
            if (value is IDictionary) return Fields(EntriesOf((IDictionary)value));
            // Any other sequence may be lazy, and reading it would run the program's code.
            if (value is ICollection || (value is IEnumerable && type.Namespace == "System.Collections.Generic")) return Items((IEnumerable)value);
            return IsBuiltIn(type) && !type.IsValueType ? Tag("omitted", type.Name) : Fields(FieldsOf(value, type));
        }

        static IEnumerable<KeyValuePair<string, object>> EntriesOf(IDictionary entries)
        {
            foreach (DictionaryEntry entry in entries) yield return new KeyValuePair<string, object>(Plain(entry.Key), entry.Value);
        }

        /// <summary>Public fields and automatic properties. A getter is not called, since watching must change nothing.</summary>
        static IEnumerable<KeyValuePair<string, object>> FieldsOf(object value, Type type)
        {
            if (type.BaseType != null)
                foreach (var inherited in FieldsOf(value, type.BaseType)) yield return inherited;
            foreach (var field in type.GetFields(Own))
            {
                var name = field.IsPublic ? field.Name : backingField.Match(field.Name).Groups[1].Value;
                if (name != "") yield return new KeyValuePair<string, object>(name, field.GetValue(value));
            }
        }

        string Items(IEnumerable items)
        {
            var copies = new List<string>();
            foreach (var item in items)
            {
                var isFull = left <= 0;
                copies.Add(isFull ? Tag("omitted", "more") : Copy(item));
                if (isFull) break;
            }
            return "[" + string.Join(",", copies) + "]";
        }

        string Fields(IEnumerable<KeyValuePair<string, object>> fields)
        {
            var copies = new List<string>();
            var looksTagged = false;
            foreach (var field in fields)
            {
                var isFull = (left -= field.Key.Length) <= 0;
                looksTagged |= field.Key == "$type";
                copies.Add(isFull ? "\"…\":" + Tag("omitted", "more") : Quote(field.Key) + ":" + Copy(field.Value));
                if (isFull) break;
            }
            var json = "{" + string.Join(",", copies) + "}";
            return looksTagged ? "{\"$type\":\"object\",\"value\":" + json + "}" : json;
        }
    }
}
