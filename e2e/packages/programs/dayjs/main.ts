import dayjs from "dayjs";
import utc from "dayjs/plugin/utc";
import "dayjs/locale/de";

dayjs.extend(utc);
console.log(dayjs.utc("2024-03-01T12:00:00Z").subtract(1, "day").locale("de").format("dddd, D. MMMM YYYY"));
