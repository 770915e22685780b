import { llm } from "../../common/kinds/llm/kind.ts";
import type { OwnForm } from "./form.ts";
import { ModelForm } from "./llm/ModelForm.tsx";

export const OWN_FORMS: readonly OwnForm[] = [{ kind: llm, Form: ModelForm }];
