exports.Subject = require("rxjs").Subject;
