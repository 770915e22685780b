import { Box, renderToString, Text } from "ink";
import { Row } from "./row.js";

console.log(
  renderToString(
    <Box flexDirection="column" width={12}>
      <Text>Bill</Text>
      <Row name="Tea" price={3} />
    </Box>,
  ),
);
